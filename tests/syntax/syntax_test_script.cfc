// SYNTAX TEST "Packages/Ferrite/cfml/CFML.sublime-syntax"
component extends="a.Base" {
// <- embedding.cfml source.cfml.script meta.class storage.type.class
//                 ^^^^^^ meta.class.inheritance.cfml string.quoted.double.cfml
    property name="mailer";
//  ^^^^^^^^ meta.class.body.cfml entity.name.tag.script.cfml
//           ^^^^ entity.other.attribute-name.cfml
    public a.B function send(required string to, n = 1) output=false {
//         ^^^ storage.type
//                      ^^^^ meta.class meta.function entity.name.function.cfml
//                                           ^^ variable.parameter
//                                                      ^^^^^^ entity.other.attribute-name.cfml
        var s = "a ""b"" ## #f('c', "d")# e";
//                 ^^ string.quoted.double.cfml constant.character.escape
//                       ^^ constant.character.escape
//                           ^ meta.interpolation source.cfml.script - string
//                             ^^^ string.quoted.single.cfml
//                                       ^^ string.quoted.double.cfml
//                                          ^ meta.function.body.cfml - string
        if (a GT 1) x.go(y, {k: z});
//      ^^ keyword.control
//            ^^ keyword.operator
//                    ^^ variable.function
//                        ^^ meta.function-call.arguments
//                           ^ meta.struct-literal
        lock timeout=1 { cfhttp(url = "x"); }
//      ^^^^ entity.name.tag.script.cfml
//                       ^^^^^^ entity.name.tag.script.cfml
        o = createObject("component", "a.B");
//                                     ^^^ meta.function-call.support.createcomponent.cfml string
        open(call, 
    }
    function after() {}
//           ^^^^^ meta.class.body.cfml entity.name.function.cfml - meta.function-call - meta.function.body
}
