/**
 * A seeded simulation: random requests go to a real server and to a model, and every answer must be one that the model
 * allows. Each {@code *Model} invents requests for one feature and says what they must do. The model imports nothing
 * from the product, and learns from its answers only ids, tokens and the choices that the manual leaves open.
 */
@NullMarked
package prorata.simulation;

import org.jspecify.annotations.NullMarked;
