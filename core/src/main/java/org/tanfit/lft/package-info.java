/** Parameters, models, and the linear fractional transformation that every form of model becomes. */
package org.tanfit.lft;
