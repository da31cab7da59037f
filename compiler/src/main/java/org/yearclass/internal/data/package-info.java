/** Users' files: their bytes as text, CSV tables, and ADMB's positional data files. */
@NullMarked
package org.yearclass.internal.data;

import org.jspecify.annotations.NullMarked;
