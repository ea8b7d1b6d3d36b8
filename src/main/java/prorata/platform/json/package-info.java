/** The one JSON dialect: snake_case records, read strictly. A record component is required unless it is @Nullable. */
@NullMarked
package prorata.platform.json;

import org.jspecify.annotations.NullMarked;
