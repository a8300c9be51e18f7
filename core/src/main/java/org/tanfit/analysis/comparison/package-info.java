/** Fits several models under one noise, and scores them. */
package org.tanfit.analysis.comparison;
