/** The parts of a status that Batch and Streaming share: reasons, conditions, events and the byte budget. */
@NullMarked
package dev.rightfit.engine.status;

import org.jspecify.annotations.NullMarked;
