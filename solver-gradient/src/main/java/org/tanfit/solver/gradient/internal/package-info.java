/** The plug-ins that offer the three solvers by name. */
package org.tanfit.solver.gradient.internal;
