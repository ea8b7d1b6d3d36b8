/** Assets, amounts and the arithmetic of splitting. Nothing here rounds, overflows silently or uses floating point. */
@NullMarked
package prorata.money;

import org.jspecify.annotations.NullMarked;
