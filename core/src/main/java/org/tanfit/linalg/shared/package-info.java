/** Arithmetic and factorisations that tanfit's own modules share. It is not part of the API. */
package org.tanfit.linalg.shared;
