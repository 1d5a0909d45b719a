/**
 * Files themselves: ranges of a {@code BinaryFile}, a {@code TempFolder} for what must be unpacked, a {@code LongFile}
 * for numbers that are too many to hold, and an {@code OutputFile} that appears only when it is whole. Not API.
 */
@NullMarked
package io.gptree.io.file;

import org.jspecify.annotations.NullMarked;
