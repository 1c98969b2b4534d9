"""Workbooks in which each step of a calculation is an ordinary formula, so that they compute without Timberfix.

formulas, notation        an expression as a cell's formula, and as the text beside it
tabs, looks, measuring    the sheets that are added, their styles, and the room that texts take
guards, calculation       one call's working, and the conditions under which it holds
layout, steps             where its steps stand, and their rows
contents, linking         a book's workings, and the cells that stand for a call's result
phrases, rewriting, copy  `recalc --live`: finds the calls in a user's formulas and replaces them
comparing, marking        the test within a link; on the user's cells, the mark of a stale copy and a prompt
report                    `report -o X.xlsx`
"""
