# SYNTAX TEST "Packages/Ferrite/robot/Robot.sublime-syntax"
*** Asetukset ***
#   ^^^^^^^^^ entity.name.section
Library    X    AS    Y
# ^^^^^ keyword.other.setting
#               ^^ keyword.control
*keyword
My Word
#  ^^^^ entity.name.function
    [Documentation]    First
    ...    second
#          ^^^^^^ comment.block.documentation
    ${out} =    Given Do ${it}    key=1    # note
#   ^^^^^^ variable.other
#               ^^^^^ keyword.other.bdd
#                     ^^ variable.function
#                        ^^^^^ variable.function variable.other
#                                 ^^^ variable.parameter
#                                          ^^^^^^ comment.line
    WHILE    1
#   ^^^^^ keyword.control
| Piped | Step |
# ^^^^^ entity.name.function
#         ^^^^ variable.function
