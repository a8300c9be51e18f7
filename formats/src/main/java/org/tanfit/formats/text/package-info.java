/** From bytes to lines, numbers and trees. */
package org.tanfit.formats.text;
