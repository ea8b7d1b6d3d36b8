/** Small values that requests, rows and answers share. Each checks itself, so holding one means it is valid. */
@NullMarked
package prorata.platform.value;

import org.jspecify.annotations.NullMarked;
