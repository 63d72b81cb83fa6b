/** Systems in the transient-advective-diffusive-reactive form of Modirkhazeni and Trelles (2016). */
@NullMarked
package subscale.core.transport;

import org.jspecify.annotations.NullMarked;
