/** Whether an experiment can determine the parameters: the conditions of Zhou and Li, and a fit of exact data. */
package org.tanfit.analysis.identifiability;
