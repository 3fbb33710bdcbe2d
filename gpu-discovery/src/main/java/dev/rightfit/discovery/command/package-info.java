/** The entry point of the probe and the sidecar. */
@NullMarked
package dev.rightfit.discovery.command;

import org.jspecify.annotations.NullMarked;
