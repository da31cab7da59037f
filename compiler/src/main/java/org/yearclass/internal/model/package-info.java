/** A compiled model: its graph, and the names, bounds and phases that give the nodes meaning. */
@NullMarked
package org.yearclass.internal.model;

import org.jspecify.annotations.NullMarked;
