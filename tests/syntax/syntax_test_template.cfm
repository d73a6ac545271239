<!--- SYNTAX TEST "Packages/Ferrite/cfml/CFML.sublime-syntax" --->
      <p class="#a#"><!--- <!--- x ---> y ---> #z#</p>
<!---  ^ embedding.cfml text.html.cfml entity.name.tag.block.any.html --->
<!---                                   ^ comment.block.cfml --->
<!---                                           ^ text.html.cfml - source.cfml.script - comment --->
      <CFSET x = f(a > 1)><cfif x is "b>"></cfif>
<!---  ^^^^^ meta.tag.cfml entity.name.tag.cfml --->
<!---                  ^ meta.tag.cfml source.cfml.script --->
<!---                                 ^^ string.quoted.double.cfml --->
<!---                                     ^^^^^^^ meta.tag.cfml - source.cfml.script --->
      <cfoutput query="q">#name# ## <b></b></cfoutput> end
<!---           ^^^^^ entity.other.attribute-name.cfml --->
<!---                      ^^^^ meta.scope.cfoutput.cfml source.cfml.script --->
<!---                            ^^ constant.character.escape --->
<!---                                                  ^^^ text.html.cfml - meta.scope.cfoutput.cfml --->
      <page:panel title="t"><cf_badge>
<!---  ^^^^^^^^^^ meta.tag.custom.cfml --->
<!---             ^^^^^ entity.other.attribute-name.cfml --->
<!---                        ^^^^^^^^ meta.tag.custom.cfml --->
      <cfquery>SELECT '#v#' <cfqueryparam value=1> FROM t</cfquery> out
<!---          ^^^^^^ source.sql keyword --->
<!---                   ^ source.sql source.cfml.script --->
<!---                        ^^^^^^^^^^^^ entity.name.tag.cfml --->
<!---                                              ^^^^ source.sql keyword --->
<!---                                                               ^^^ text.html.cfml - source.sql --->
      <script>let one = <cfif a>2</cfif>;</script><style>em {}</style> out
<!---             ^^^ source.js --->
<!---                    ^^^^ source.js meta.tag.cfml entity.name.tag.cfml --->
<!---                                                    ^^ source.css --->
<!---                                                                  ^^^ text.html.cfml - source --->
      <cfscript>if (a) { w = 1;</cfscript> out
<!---                    ^ source.cfml.script --->
<!---                                      ^^^ text.html.cfml - source.cfml.script --->
