/** What all of discovery shares. Nothing in or below this package is public API. */
@NullMarked
package dev.rightfit.discovery;

import org.jspecify.annotations.NullMarked;
