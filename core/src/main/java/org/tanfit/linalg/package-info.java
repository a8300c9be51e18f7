/** Matrix values, and the service interface that linear-algebra backends implement. */
package org.tanfit.linalg;
