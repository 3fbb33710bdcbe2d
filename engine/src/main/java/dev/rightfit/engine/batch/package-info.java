/** The rules of a Batch run. {@link dev.rightfit.engine.batch.BatchDecider} gives their order. */
@NullMarked
package dev.rightfit.engine.batch;

import org.jspecify.annotations.NullMarked;
