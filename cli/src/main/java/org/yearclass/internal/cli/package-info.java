/** The {@code yearclass} command: its options, its exit statuses, and what it shows. */
@NullMarked
package org.yearclass.internal.cli;

import org.jspecify.annotations.NullMarked;
