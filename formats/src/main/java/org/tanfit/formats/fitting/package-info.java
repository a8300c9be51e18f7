/** From the text of options and a data file to a result, for the command and the job for Spark alike. */
package org.tanfit.formats.fitting;
