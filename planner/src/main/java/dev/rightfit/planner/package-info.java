/** From a spec to its plan. {@link dev.rightfit.planner.Planner} runs the packages below in order. */
@NullMarked
package dev.rightfit.planner;

import org.jspecify.annotations.NullMarked;
