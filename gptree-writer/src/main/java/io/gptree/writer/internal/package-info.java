/**
 * The build, in the order it runs: {@code FeatureStage} feeds two external sorts, {@code PartSections}, {@code RowSections} and {@code
 * PropertySections} drain them into the file, {@code TreeSections} builds the tree over the mapped geometry, and {@code
 * PendingFile} publishes. Whatever grows with the data lives in temporary files. {@code PatchBuilder} makes such a build of some
 * changes, and adds what is gone from their base. Not API.
 */
@NullMarked
package io.gptree.writer.internal;

import org.jspecify.annotations.NullMarked;
