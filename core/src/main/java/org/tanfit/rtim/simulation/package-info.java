/** The exact response of a model to the input of a transient, with its exact derivatives by the parameters. */
package org.tanfit.rtim.simulation;
