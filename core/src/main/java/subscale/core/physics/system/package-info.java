/** Systems in the transient-advective-diffusive-reactive form of Modirkhazeni and Trelles (2016). */
@NullMarked
package subscale.core.physics.system;

import org.jspecify.annotations.NullMarked;
