/** Choosing a solver and a backend by name, and binding them with Guice. Only {@code TanfitModule} needs Guice. */
package org.tanfit.inject;
