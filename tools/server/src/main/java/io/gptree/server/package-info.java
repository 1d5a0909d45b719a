/**
 * What {@code gptree serve} runs. A {@code FeatureServer} sets up Jetty, and {@code Routes} takes each request to {@code Items},
 * {@code Lookups}, {@code Tiles}, {@code Documents}, {@code Schemas} or {@code Assets}. Those see one {@code Version} of a
 * {@code ServedIndex} in the {@code Catalog}. Not API.
 */
@NullMarked
package io.gptree.server;

import org.jspecify.annotations.NullMarked;
