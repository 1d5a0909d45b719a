/** What a user types to ask a question, on a command line or in a URL. Not API. */
@NullMarked
package io.gptree.io.query;

import org.jspecify.annotations.NullMarked;
