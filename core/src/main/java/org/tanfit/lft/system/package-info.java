/** A model's equations as one matrix, and the routes that evaluate it. */
package org.tanfit.lft.system;
