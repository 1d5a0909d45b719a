/**
 * Spatial joins on Apache Spark. {@link io.gptree.spark.SparkIndex} has functions over an index that every executor
 * maps. {@link io.gptree.spark.SparkFeatures} builds one, and joins two sides that are both large.
 */
@NullMarked
package io.gptree.spark;

import org.jspecify.annotations.NullMarked;
