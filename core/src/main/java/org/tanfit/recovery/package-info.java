/** The problem that a solver is given, the service interface of solvers, and local refinement. */
package org.tanfit.recovery;
