/** JSON without data binding. */
@NullMarked
package dev.rightfit.discovery.json;

import org.jspecify.annotations.NullMarked;
