/**
 * FlatGeobuf, read in the order of the file. Not API.
 */
@NullMarked
package io.gptree.io.flatgeobuf;

import org.jspecify.annotations.NullMarked;
