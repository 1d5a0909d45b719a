/** The bytes of a file: its {@code Mappings}, the {@code MappedFile} made of them, and a {@code Region} for each section. */
@NullMarked
package io.gptree.format.internal.storage;

import org.jspecify.annotations.NullMarked;
