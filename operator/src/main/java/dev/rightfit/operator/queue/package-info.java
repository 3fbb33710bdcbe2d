/** Decides which Pipeline is reconciled when. */
@NullMarked
package dev.rightfit.operator.queue;

import org.jspecify.annotations.NullMarked;
