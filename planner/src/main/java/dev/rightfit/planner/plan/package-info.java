/** The plan of a pipeline: its steps, stages and pools. */
@NullMarked
package dev.rightfit.planner.plan;

import org.jspecify.annotations.NullMarked;
