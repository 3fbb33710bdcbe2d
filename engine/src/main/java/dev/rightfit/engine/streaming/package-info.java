/** The rules of a Streaming run: what to write, which pods to let start, and what to report. */
@NullMarked
package dev.rightfit.engine.streaming;

import org.jspecify.annotations.NullMarked;
