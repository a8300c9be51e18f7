/** Expressions in s and the parameters: their parsers, their syntax graph, and their compiled form. */
package org.tanfit.expression;
