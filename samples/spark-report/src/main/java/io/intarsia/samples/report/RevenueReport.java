package io.intarsia.samples.report;

import static org.apache.spark.sql.functions.sum;

import java.io.IOException;
import java.util.Properties;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** Reads the sales in three partitions, and writes each product's revenue back. */
public final class RevenueReport {
    private RevenueReport() {}

    /** Takes the URL of the federation. Spark's own settings say where the job runs. */
    public static void main(String[] arguments) throws IOException {
        String url = arguments[0];
        Properties properties = new Properties();
        properties.setProperty("driver", "io.intarsia.jdbc.IntarsiaDriver");
        try (SparkSession spark = SparkSession.builder().appName("revenue").getOrCreate()) {
            // Spark cuts the years at 2020 and 2025, as sales.yaml does, so each partition's query goes to one site.
            spark.read()
                    .jdbc(url, "sale", "sold_in", 2015, 2030, 3, properties)
                    .groupBy("product")
                    .agg(sum("amount").as("total"))
                    .write()
                    .mode(SaveMode.Overwrite)
                    .jdbc(url, "revenue", properties);
        }
    }
}
