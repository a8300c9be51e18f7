/** The choice of the points and directions to measure at. Start at {@code AOptimalDesign}. */
package org.tanfit.analysis.design;
