/** What tanfit's own modules share about data. It is not part of the API. */
package org.tanfit.rtim.shared;
