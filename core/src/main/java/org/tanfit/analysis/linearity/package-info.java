/** Black-box fits that tell a poor model from poor data. */
package org.tanfit.analysis.linearity;
