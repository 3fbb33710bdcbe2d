/** The files that the probe writes, and that the sidecar and tasks read. */
@NullMarked
package dev.rightfit.discovery.folder;

import org.jspecify.annotations.NullMarked;
