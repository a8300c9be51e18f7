/** What the bundled backends have in common. Not a public interface. */
package org.tanfit.linalg.shared;
