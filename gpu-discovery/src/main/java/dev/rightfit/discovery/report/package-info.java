/** What was found, and the message that carries it to the operator. */
@NullMarked
package dev.rightfit.discovery.report;

import org.jspecify.annotations.NullMarked;
