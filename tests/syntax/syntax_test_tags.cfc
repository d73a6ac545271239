<!--- SYNTAX TEST "Packages/Ferrite/cfml/CFML.sublime-syntax" --->
      <cfcomponent>
<!---  ^^^^^^^^^^^ embedding.cfml source.cfml meta.class entity.name.tag.cfml --->
      <cffunction name="go"><cfreturn 1></cffunction> out
<!---                   ^^ meta.function entity.name.function.cfml --->
<!---                        ^^^^^^^^ meta.function --->
<!---                                                 ^^^ source.cfml meta.class - meta.function --->
      </cfcomponent>
