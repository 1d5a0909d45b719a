/**
 * Inputs into a writer. {@code Loader} feeds it, with {@code FieldChoice} for ids and properties, and {@code CrsCheck}
 * for the coordinate system. Not API.
 */
@NullMarked
package io.gptree.io.build;

import org.jspecify.annotations.NullMarked;
