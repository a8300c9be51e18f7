/** How bad input is reported. */
package org.tanfit.input;
