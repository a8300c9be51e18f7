/** SPICE netlists: their syntax, the checks on their graph, and their equations by modified nodal analysis. */
package org.tanfit.lft.netlist;
