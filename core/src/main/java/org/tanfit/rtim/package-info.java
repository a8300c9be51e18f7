/** Experiments, their data and noise, and the data that a model would give. */
package org.tanfit.rtim;
