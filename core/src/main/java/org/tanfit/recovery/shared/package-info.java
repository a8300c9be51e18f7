/** Mathematics that the bundled solvers share. Not a public interface. */
package org.tanfit.recovery.shared;
