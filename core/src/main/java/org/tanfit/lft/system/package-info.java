/** A model's equations as one matrix: the methods that evaluate it, and its realisations in state space. */
package org.tanfit.lft.system;
