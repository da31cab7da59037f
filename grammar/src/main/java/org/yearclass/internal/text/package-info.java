/** Source text, places in it, and the one catalogue of errors and warnings that point at them. */
@NullMarked
package org.yearclass.internal.text;

import org.jspecify.annotations.NullMarked;
