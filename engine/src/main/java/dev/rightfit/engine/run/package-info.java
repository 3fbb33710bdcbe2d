/** The rules that hold for a run in Batch and in Streaming alike. */
@NullMarked
package dev.rightfit.engine.run;

import org.jspecify.annotations.NullMarked;
