/** Fits many spectra or time records on Apache Spark. Start at {@link org.tanfit.spark.SparkRecovery}. */
@NullMarked
package org.tanfit.spark;

import org.jspecify.annotations.NullMarked;
