<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job and bug patterns are Error Prone's. This holds the rest. -->
<module name="Checker">
  <property name="charset" value="UTF-8"/>
  <module name="RegexpMultiline">
    <property name="id" value="ShellCommand"/>
    <property name="format"
              value="(--[a-z][a-z-]* ([A-Z]+[=.]|'|\\&quot;)?|[ `]--[a-z-]+=|`rowkeep [^`&quot;\n]*)&quot;\s*\+\s*[^&quot;\s]"/>
    <property name="message" value="Users paste this into a shell. Build it with ShellCommand.option or ShellCommand.inline."/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="ShellCommand"/>
    <property name="files" value="src[\\/]test[\\/]"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="ConstantName"/>
    <module name="DefaultComesLast"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FinalClass"/>
    <module name="LocalVariableName"/>
    <module name="MemberName"/>
    <module name="MethodName"/>
    <module name="ModifierOrder"/>
    <module name="MultipleVariableDeclarations"/>
    <module name="NeedBraces"/>
    <module name="OneTopLevelClass"/>
    <module name="ParameterName"/>
    <module name="RedundantModifier"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
    <module name="TypeName"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
  </module>
</module>
