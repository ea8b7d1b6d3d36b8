/** NACHA files, for banks in the United States. Owns no tables. An entry is known by the start of its provider key. */
@NullMarked
package prorata.rails.ach;

import org.jspecify.annotations.NullMarked;
