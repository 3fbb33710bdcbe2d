/** The most that a plan requests at one moment. */
@NullMarked
package dev.rightfit.planner.footprint;

import org.jspecify.annotations.NullMarked;
