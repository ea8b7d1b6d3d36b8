/** API keys, and the Spring Security chain that checks them. Owns api_keys, which holds only hashes of secrets. */
@NullMarked
package prorata.platform.keys;

import org.jspecify.annotations.NullMarked;
