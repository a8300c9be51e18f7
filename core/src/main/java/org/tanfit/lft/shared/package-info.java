/** What a model shows of its inside to the simulator, the diagnosis and the search. */
package org.tanfit.lft.shared;
