/** The driver, and the contract between it, a mode's rules and the world. Nothing here does I/O or reads a clock. */
@NullMarked
package dev.rightfit.engine;

import org.jspecify.annotations.NullMarked;
