/** The engine's ports to Kubernetes: what a reconcile reads and writes. */
@NullMarked
package dev.rightfit.operator.cluster;

import org.jspecify.annotations.NullMarked;
