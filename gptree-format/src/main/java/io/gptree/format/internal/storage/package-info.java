/**
 * The bytes of a file: its {@code Mappings}, the {@code MappedFile} made of them, and a {@code Region} for each section. Most sections
 * are {@code Packed} arrays of {@code Bits}. Encoders write to a {@code Sink}.
 */
@NullMarked
package io.gptree.format.internal.storage;

import org.jspecify.annotations.NullMarked;
