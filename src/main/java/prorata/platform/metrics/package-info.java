/** Serves Prometheus its figures, on a port of their own. */
@NullMarked
package prorata.platform.metrics;

import org.jspecify.annotations.NullMarked;
