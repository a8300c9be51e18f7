package org.tanfit.spark;

import org.apache.spark.sql.SparkSession;

/** How many tasks share the fits. */
final class Partitions {
    private Partitions() {}

    /**
     * The number to ask for outright. Left to itself, Spark merges partitions by their bytes, and a few megabytes of
     * spectra are minutes of work.
     */
    static int of(SparkSession spark) {
        return Integer.parseInt(spark.conf().get("spark.sql.shuffle.partitions"));
    }
}
