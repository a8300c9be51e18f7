/** A model as a response in time needs it: split by its delays, with its initial state and offsets. */
package org.tanfit.lft.time;
