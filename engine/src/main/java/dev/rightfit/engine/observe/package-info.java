/** What the next action is decided on, and how it is read from Kubernetes' objects. */
@NullMarked
package dev.rightfit.engine.observe;

import org.jspecify.annotations.NullMarked;
